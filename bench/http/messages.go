package main

// Two messages of about 1 KB each.

const commandXML = `<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <create>
      <domain:create xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>harbour-lights.example</domain:name>
        <domain:period unit="y">2</domain:period>
        <domain:ns>
          <domain:hostObj>ns1.harbour-dns.example</domain:hostObj>
          <domain:hostObj>ns2.harbour-dns.example</domain:hostObj>
          <domain:hostObj>ns3.harbour-dns.example</domain:hostObj>
        </domain:ns>
        <domain:registrant>HL-4821</domain:registrant>
        <domain:contact type="admin">HL-4822</domain:contact>
        <domain:contact type="billing">HL-4823</domain:contact>
        <domain:contact type="tech">HL-4824</domain:contact>
        <domain:authInfo>
          <domain:pw>correct-horse-7-battery</domain:pw>
        </domain:authInfo>
      </domain:create>
    </create>
    <clTRID>harbour-2026-000481</clTRID>
  </command>
</epp>`

const replyXML = `<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>Command completed successfully</msg>
    </result>
    <resData>
      <domain:infData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>harbour-lights.example</domain:name>
        <domain:roid>D4821-EXAMPLE</domain:roid>
        <domain:status s="ok"/>
        <domain:registrant>HL-4821</domain:registrant>
        <domain:ns>
          <domain:hostObj>ns1.harbour-dns.example</domain:hostObj>
          <domain:hostObj>ns2.harbour-dns.example</domain:hostObj>
        </domain:ns>
        <domain:clID>harbour</domain:clID>
        <domain:crDate>2026-03-02T09:14:07Z</domain:crDate>
        <domain:exDate>2028-03-02T09:14:07Z</domain:exDate>
      </domain:infData>
    </resData>
    <trID>
      <clTRID>harbour-2026-000481</clTRID>
      <svTRID>sv-7730-1942</svTRID>
    </trID>
  </response>
</epp>`
