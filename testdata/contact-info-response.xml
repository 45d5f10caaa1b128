<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <contact:infData xmlns:contact="urn:ietf:params:xml:ns:contact-1.0">
        <contact:id>C-00120</contact:id>
        <contact:roid>C120-EXAMPLE</contact:roid>
        <contact:status s="linked"/>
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
        <contact:clID>registrar-a</contact:clID>
        <contact:crID>registrar-a</contact:crID>
        <contact:crDate>2026-03-09T08:15:00Z</contact:crDate>
        <contact:upID>registrar-a</contact:upID>
        <contact:upDate>2026-05-21T13:02:47Z</contact:upDate>
        <contact:authInfo>
          <contact:pw>dummy&amp;auth-7</contact:pw>
        </contact:authInfo>
        <contact:disclose flag="0">
          <contact:name type="loc"/>
          <contact:voice/>
          <contact:email/>
        </contact:disclose>
      </contact:infData>
    </resData>
    <trID>
      <clTRID>TX-4124</clTRID>
      <svTRID>REG-28868</svTRID>
    </trID>
  </response>
</epp>
