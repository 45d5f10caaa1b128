<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <domain:creData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>bakery.example</domain:name>
        <domain:crDate>2026-03-09T08:15:00Z</domain:crDate>
        <domain:exDate>2028-03-09T08:15:00Z</domain:exDate>
      </domain:creData>
    </resData>
    <trID>
      <clTRID>TX-4107</clTRID>
      <svTRID>REG-28749</svTRID>
    </trID>
  </response>
</epp>
