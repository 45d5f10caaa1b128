<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <trID>
      <clTRID>TX-4127</clTRID>
      <svTRID>REG-28889</svTRID>
    </trID>
  </response>
</epp>
