<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <transfer op="cancel">
      <domain:transfer xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>bakery.example</domain:name>
      </domain:transfer>
    </transfer>
    <clTRID>TX-4117</clTRID>
  </command>
</epp>
