<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <renew>
      <domain:renew xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>bakery.example</domain:name>
        <domain:curExpDate>2028-03-09</domain:curExpDate>
        <domain:period unit="m">12</domain:period>
      </domain:renew>
    </renew>
    <clTRID>TX-4109</clTRID>
  </command>
</epp>
