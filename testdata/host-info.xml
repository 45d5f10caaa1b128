<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <info>
      <host:info xmlns:host="urn:ietf:params:xml:ns:host-1.0">
        <host:name>ns1.bakery.example</host:name>
      </host:info>
    </info>
    <clTRID>TX-4119</clTRID>
  </command>
</epp>
