<rfc><middle><section title="Syntax">
<figure><artwork>
bits = 1*( "o" / "i" )
</artwork></figure>
</section></middle></rfc>
