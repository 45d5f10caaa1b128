<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <check>
      <contact:check xmlns:contact="urn:ietf:params:xml:ns:contact-1.0">
        <contact:id>C-00120</contact:id>
        <contact:id>C-00999</contact:id>
      </contact:check>
    </check>
    <clTRID>TX-4123</clTRID>
  </command>
</epp>
