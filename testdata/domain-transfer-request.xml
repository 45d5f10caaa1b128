<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <transfer op="request">
      <domain:transfer xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>bakery.example</domain:name>
        <domain:period unit="y">1</domain:period>
        <domain:authInfo>
          <domain:pw roid="C120-EXAMPLE">dummy&amp;auth-7</domain:pw>
        </domain:authInfo>
      </domain:transfer>
    </transfer>
    <clTRID>TX-4111</clTRID>
  </command>
</epp>
