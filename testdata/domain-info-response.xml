<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <domain:infData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>bakery.example</domain:name>
        <domain:roid>D5510-EXAMPLE</domain:roid>
        <domain:status s="clientHold" lang="en">Unpaid invoice</domain:status>
        <domain:status s="clientTransferProhibited"/>
        <domain:registrant>C-00120</domain:registrant>
        <domain:contact type="admin">C-00120</domain:contact>
        <domain:contact type="tech">C-00345</domain:contact>
        <domain:ns>
          <domain:hostObj>ns1.bakery.example</domain:hostObj>
          <domain:hostObj>ns2.hosting.example</domain:hostObj>
        </domain:ns>
        <domain:host>ns1.bakery.example</domain:host>
        <domain:clID>registrar-a</domain:clID>
        <domain:crID>registrar-a</domain:crID>
        <domain:crDate>2026-03-09T08:15:00Z</domain:crDate>
        <domain:upID>registrar-a</domain:upID>
        <domain:upDate>2026-05-21T13:02:47Z</domain:upDate>
        <domain:exDate>2028-03-09T08:15:00Z</domain:exDate>
        <domain:authInfo>
          <domain:pw>dummy&amp;auth-7</domain:pw>
        </domain:authInfo>
      </domain:infData>
    </resData>
    <extension>
      <secDNS:infData xmlns:secDNS="urn:ietf:params:xml:ns:secDNS-1.1">
        <secDNS:dsData>
          <secDNS:keyTag>20326</secDNS:keyTag>
          <secDNS:alg>13</secDNS:alg>
          <secDNS:digestType>2</secDNS:digestType>
          <secDNS:digest>0A1B2C3D4E5F60718293A4B5C6D7E8F90A1B2C3D4E5F60718293A4B5C6D7E8F9</secDNS:digest>
        </secDNS:dsData>
      </secDNS:infData>
    </extension>
    <trID>
      <clTRID>TX-4106</clTRID>
      <svTRID>REG-28742</svTRID>
    </trID>
  </response>
</epp>
