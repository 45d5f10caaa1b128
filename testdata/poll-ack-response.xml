<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <msgQ count="2" id="0071"/>
    <trID>
      <clTRID>TX-4104</clTRID>
      <svTRID>REG-28728</svTRID>
    </trID>
  </response>
</epp>
