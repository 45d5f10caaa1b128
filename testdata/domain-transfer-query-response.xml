<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <domain:trnData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>bakery.example</domain:name>
        <domain:trStatus>pending</domain:trStatus>
        <domain:reID>registrar-b</domain:reID>
        <domain:reDate>2026-03-09T08:15:00Z</domain:reDate>
        <domain:acID>registrar-a</domain:acID>
        <domain:acDate>2026-03-14T08:15:00Z</domain:acDate>
        <domain:exDate>2028-03-09T08:15:00Z</domain:exDate>
      </domain:trnData>
    </resData>
    <trID>
      <clTRID>TX-4113</clTRID>
      <svTRID>REG-28791</svTRID>
    </trID>
  </response>
</epp>
