<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <create>
      <contact:create xmlns:contact="urn:ietf:params:xml:ns:contact-1.0">
        <contact:id>C-00120</contact:id>
        <contact:postalInfo type="int">
          <contact:name>Front desk</contact:name>
          <contact:org>Bread &amp; Butter Ltd</contact:org>
          <contact:addr>
            <contact:street>Mill Lane 4</contact:street>
            <contact:street>Rear entrance</contact:street>
            <contact:city>Koeln</contact:city>
            <contact:pc>00120</contact:pc>
            <contact:cc>DE</contact:cc>
          </contact:addr>
        </contact:postalInfo>
        <contact:postalInfo type="loc">
          <contact:name>Empfang</contact:name>
          <contact:addr>
            <contact:street>Mühlenstraße 4</contact:street>
            <contact:city>Köln</contact:city>
            <contact:cc>DE</contact:cc>
          </contact:addr>
        </contact:postalInfo>
        <contact:voice x="007">+1.2025550100</contact:voice>
        <contact:fax/>
        <contact:email>desk@bakery.example</contact:email>
        <contact:authInfo>
          <contact:pw>dummy&amp;auth-7</contact:pw>
        </contact:authInfo>
        <contact:disclose flag="0">
          <contact:name type="loc"/>
          <contact:voice/>
          <contact:email/>
        </contact:disclose>
      </contact:create>
    </create>
    <clTRID>TX-4125</clTRID>
  </command>
</epp>
