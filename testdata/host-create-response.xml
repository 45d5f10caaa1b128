<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <host:creData xmlns:host="urn:ietf:params:xml:ns:host-1.0">
        <host:name>ns1.bakery.example</host:name>
        <host:crDate>2026-03-09T08:15:00Z</host:crDate>
      </host:creData>
    </resData>
    <trID>
      <clTRID>TX-4120</clTRID>
      <svTRID>REG-28840</svTRID>
    </trID>
  </response>
</epp>
