<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <domain:renData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>bakery.example</domain:name>
        <domain:exDate>2029-03-09T08:15:00Z</domain:exDate>
      </domain:renData>
    </resData>
    <trID>
      <clTRID>TX-4109</clTRID>
      <svTRID>REG-28763</svTRID>
    </trID>
  </response>
</epp>
