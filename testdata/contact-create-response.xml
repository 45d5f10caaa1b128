<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <contact:creData xmlns:contact="urn:ietf:params:xml:ns:contact-1.0">
        <contact:id>C-00120</contact:id>
        <contact:crDate>2026-03-09T08:15:00Z</contact:crDate>
      </contact:creData>
    </resData>
    <trID>
      <clTRID>TX-4125</clTRID>
      <svTRID>REG-28875</svTRID>
    </trID>
  </response>
</epp>
