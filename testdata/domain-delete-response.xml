<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <trID>
      <clTRID>TX-4108</clTRID>
      <svTRID>REG-28756</svTRID>
    </trID>
  </response>
</epp>
