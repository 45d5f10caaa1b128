<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <contact:chkData xmlns:contact="urn:ietf:params:xml:ns:contact-1.0">
        <contact:cd>
          <contact:id avail="0">C-00120</contact:id>
          <contact:reason>Taken</contact:reason>
        </contact:cd>
        <contact:cd>
          <contact:id avail="1">C-00999</contact:id>
        </contact:cd>
      </contact:chkData>
    </resData>
    <trID>
      <clTRID>TX-4123</clTRID>
      <svTRID>REG-28861</svTRID>
    </trID>
  </response>
</epp>
