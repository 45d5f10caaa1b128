<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <host:infData xmlns:host="urn:ietf:params:xml:ns:host-1.0">
        <host:name>ns1.bakery.example</host:name>
        <host:roid>H872-EXAMPLE</host:roid>
        <host:status s="linked"/>
        <host:addr ip="v4">192.0.2.53</host:addr>
        <host:addr ip="v6">2001:db8::35</host:addr>
        <host:clID>registrar-a</host:clID>
        <host:crID>registrar-a</host:crID>
        <host:crDate>2026-03-09T08:15:00Z</host:crDate>
        <host:upID>registrar-a</host:upID>
        <host:upDate>2026-05-21T13:02:47Z</host:upDate>
      </host:infData>
    </resData>
    <trID>
      <clTRID>TX-4119</clTRID>
      <svTRID>REG-28833</svTRID>
    </trID>
  </response>
</epp>
