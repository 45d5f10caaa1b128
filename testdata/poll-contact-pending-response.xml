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
      <contact:panData xmlns:contact="urn:ietf:params:xml:ns:contact-1.0">
        <contact:id paResult="true">C-00120</contact:id>
        <contact:paTRID>
          <clTRID>TX-3977</clTRID>
          <svTRID>REG-27839</svTRID>
        </contact:paTRID>
        <contact:paDate>2026-03-09T08:15:00Z</contact:paDate>
      </contact:panData>
    </resData>
    <trID>
      <clTRID>TX-4103</clTRID>
      <svTRID>REG-28721</svTRID>
    </trID>
  </response>
</epp>
