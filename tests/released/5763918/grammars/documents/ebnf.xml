<rfc><middle><section title="Syntax">
<sourcecode type="ebnf">
bits = bit, { bit } ;
bit = 'o' | 'i' ;
</sourcecode>
</section></middle></rfc>
