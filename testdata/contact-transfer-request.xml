<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <transfer op="request">
      <contact:transfer xmlns:contact="urn:ietf:params:xml:ns:contact-1.0">
        <contact:id>C-00120</contact:id>
        <contact:authInfo>
          <contact:pw>dummy&amp;auth-7</contact:pw>
        </contact:authInfo>
      </contact:transfer>
    </transfer>
    <clTRID>TX-4112</clTRID>
  </command>
</epp>
