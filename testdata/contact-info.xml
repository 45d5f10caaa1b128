<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <info>
      <contact:info xmlns:contact="urn:ietf:params:xml:ns:contact-1.0">
        <contact:id>C-00120</contact:id>
        <contact:authInfo>
          <contact:pw>dummy&amp;auth-7</contact:pw>
        </contact:authInfo>
      </contact:info>
    </info>
    <clTRID>TX-4124</clTRID>
  </command>
</epp>
