<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <update>
      <host:update xmlns:host="urn:ietf:params:xml:ns:host-1.0">
        <host:name>ns1.bakery.example</host:name>
        <host:add>
          <host:addr>198.51.100.53</host:addr>
          <host:status s="clientDeleteProhibited"/>
        </host:add>
        <host:rem>
          <host:addr ip="v4">192.0.2.53</host:addr>
        </host:rem>
        <host:chg>
          <host:name>dns.bakery.example</host:name>
        </host:chg>
      </host:update>
    </update>
    <clTRID>TX-4122</clTRID>
  </command>
</epp>
