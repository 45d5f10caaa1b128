<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <poll op="ack" msgID="0071"/>
    <clTRID>TX-4104</clTRID>
  </command>
</epp>
