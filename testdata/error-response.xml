<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="2004">
      <msg>Parameter value range error</msg>
      <extValue>
        <value>
          <domain:period xmlns:domain="urn:ietf:params:xml:ns:domain-1.0" unit="y">25</domain:period>
        </value>
        <reason lang="en">The period must be &lt; 11 years.</reason>
      </extValue>
    </result>
    <trID>
      <clTRID>TX-4104</clTRID>
      <svTRID>REG-28728</svTRID>
    </trID>
  </response>
</epp>
