<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1500">
      <msg>Command completed successfully; ending session</msg>
    </result>
    <trID>
      <clTRID>TX-4102</clTRID>
      <svTRID>REG-28714</svTRID>
    </trID>
  </response>
</epp>
