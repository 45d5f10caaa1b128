<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <domain:chkData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:cd>
          <domain:name avail="0">bakery.example</domain:name>
          <domain:reason>Taken</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">xn--bckerei-5wa.example</domain:name>
        </domain:cd>
      </domain:chkData>
    </resData>
    <trID>
      <clTRID>TX-4105</clTRID>
      <svTRID>REG-28735</svTRID>
    </trID>
  </response>
</epp>
