<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <check>
      <host:check xmlns:host="urn:ietf:params:xml:ns:host-1.0">
        <host:name>ns1.bakery.example</host:name>
        <host:name>ns4.bakery.example</host:name>
      </host:check>
    </check>
    <clTRID>TX-4118</clTRID>
  </command>
</epp>
