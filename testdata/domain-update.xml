<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <update>
      <domain:update xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>bakery.example</domain:name>
        <domain:add>
          <domain:ns>
            <domain:hostAttr>
              <domain:hostName>ns3.bakery.example</domain:hostName>
              <domain:hostAddr ip="v6">2001:db8::53</domain:hostAddr>
            </domain:hostAttr>
          </domain:ns>
          <domain:contact type="billing">C-00345</domain:contact>
        </domain:add>
        <domain:rem>
          <domain:status s="clientHold"/>
        </domain:rem>
        <domain:chg>
          <domain:registrant>C-00345</domain:registrant>
          <domain:authInfo>
            <domain:null/>
          </domain:authInfo>
        </domain:chg>
      </domain:update>
    </update>
    <clTRID>TX-4110</clTRID>
  </command>
</epp>
