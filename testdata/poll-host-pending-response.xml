<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1301">
      <msg>Command completed successfully; ack to dequeue</msg>
    </result>
    <msgQ count="1" id="0073">
      <qDate>2026-03-09T08:15:00Z</qDate>
      <msg>The review has ended.</msg>
    </msgQ>
    <resData>
      <host:panData xmlns:host="urn:ietf:params:xml:ns:host-1.0">
        <host:name paResult="0">ns1.bakery.example</host:name>
        <host:paTRID>
          <clTRID>TX-3977</clTRID>
          <svTRID>REG-27839</svTRID>
        </host:paTRID>
        <host:paDate>2026-03-09T08:15:00Z</host:paDate>
      </host:panData>
    </resData>
    <trID>
      <clTRID>TX-4103</clTRID>
      <svTRID>REG-28721</svTRID>
    </trID>
  </response>
</epp>
