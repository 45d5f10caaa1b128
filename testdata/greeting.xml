<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <greeting>
    <svID>Sandbox registry for .example</svID>
    <svDate>2026-03-09T08:15:00Z</svDate>
    <svcMenu>
      <version>1.0</version>
      <lang>en</lang>
      <lang>nl</lang>
      <objURI>urn:ietf:params:xml:ns:domain-1.0</objURI>
      <objURI>urn:ietf:params:xml:ns:host-1.0</objURI>
      <objURI>urn:ietf:params:xml:ns:contact-1.0</objURI>
      <svcExtension>
        <extURI>urn:ietf:params:xml:ns:secDNS-1.1</extURI>
      </svcExtension>
    </svcMenu>
    <dcp>
      <access>
        <personalAndOther/>
      </access>
      <statement>
        <purpose>
          <admin/>
          <contact/>
          <prov/>
        </purpose>
        <recipient>
          <ours>
            <recDesc>Escrow agent</recDesc>
          </ours>
          <same/>
        </recipient>
        <retention>
          <legal/>
        </retention>
      </statement>
      <expiry>
        <relative>P2Y</relative>
      </expiry>
    </dcp>
  </greeting>
</epp>
