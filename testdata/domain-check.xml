<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <check>
      <domain:check xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>bakery.example</domain:name>
        <domain:name>xn--bckerei-5wa.example</domain:name>
      </domain:check>
    </check>
    <clTRID>TX-4105</clTRID>
  </command>
</epp>
