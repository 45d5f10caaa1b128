<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1301">
      <msg>Command completed successfully; ack to dequeue</msg>
    </result>
    <msgQ count="3" id="0071">
      <qDate>2026-03-09T08:15:00Z</qDate>
      <msg lang="en">Another registrar asks for this domain.</msg>
    </msgQ>
    <resData>
      <domain:trnData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>bakery.example</domain:name>
        <domain:trStatus>pending</domain:trStatus>
        <domain:reID>registrar-b</domain:reID>
        <domain:reDate>2026-03-09T08:15:00Z</domain:reDate>
        <domain:acID>registrar-a</domain:acID>
        <domain:acDate>2026-03-14T08:15:00Z</domain:acDate>
      </domain:trnData>
    </resData>
    <trID>
      <clTRID>TX-4103</clTRID>
      <svTRID>REG-28721</svTRID>
    </trID>
  </response>
</epp>
