<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <host:chkData xmlns:host="urn:ietf:params:xml:ns:host-1.0">
        <host:cd>
          <host:name avail="0">ns1.bakery.example</host:name>
          <host:reason>Taken</host:reason>
        </host:cd>
        <host:cd>
          <host:name avail="1">ns4.bakery.example</host:name>
        </host:cd>
      </host:chkData>
    </resData>
    <trID>
      <clTRID>TX-4118</clTRID>
      <svTRID>REG-28826</svTRID>
    </trID>
  </response>
</epp>
