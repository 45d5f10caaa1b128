<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1301">
      <msg>Command completed successfully; ack to dequeue</msg>
    </result>
    <msgQ count="2" id="0072">
      <qDate>2026-03-09T08:15:00Z</qDate>
      <msg>
        Your deposit is down to
        <amount currency="EUR">40.00</amount>
      </msg>
    </msgQ>
    <trID>
      <clTRID>TX-4103</clTRID>
      <svTRID>REG-28721</svTRID>
    </trID>
  </response>
</epp>
