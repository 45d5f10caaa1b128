<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <contact:trnData xmlns:contact="urn:ietf:params:xml:ns:contact-1.0">
        <contact:id>C-00120</contact:id>
        <contact:trStatus>pending</contact:trStatus>
        <contact:reID>registrar-b</contact:reID>
        <contact:reDate>2026-03-09T08:15:00Z</contact:reDate>
        <contact:acID>registrar-a</contact:acID>
        <contact:acDate>2026-03-14T08:15:00Z</contact:acDate>
      </contact:trnData>
    </resData>
    <trID>
      <clTRID>TX-4114</clTRID>
      <svTRID>REG-28798</svTRID>
    </trID>
  </response>
</epp>
