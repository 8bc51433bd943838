<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE rfc [
  <!ENTITY digits "1*DIGIT">
]>
<rfc version="3">
  <front><title>Parcels</title></front>
  <middle>
    <section anchor="labels">
      <name>Parcel Labels</name>
      <t>Where weight = 0, nothing is sent.</t>
      <sourcecode type="abnf"><![CDATA[
parcel = "<" weight ">"
]]></sourcecode>
      <section anchor="weights" title="Weights">
        <artwork type="abnf9110">
weight = &digits; &quot;g&quot;
</artwork>
      </section>
      <sourcecode type="python">parcel = 3</sourcecode>
    </section>
    <section anchor="receipts">
      <name>Receipts</name>
      <sourcecode type="abnf">receipt = "&amp;" 2ALPHA</sourcecode>
    </section>
  </middle>
</rfc>
