<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0" xmlns:unused="urn:example:unused">
  <command>
    <create>
      <domain:create xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>fennel.example</domain:name>
        <domain:authInfo><domain:pw>not-a-secret</domain:pw></domain:authInfo>
      </domain:create>
    </create>
    <extension>
      <launch:create xmlns:launch="urn:ietf:params:xml:ns:launch-1.0" xmlns:m="urn:ietf:params:xml:ns:mark-1.0">
        <launch:phase>sunrise</launch:phase>
        <s:signedMark xmlns:s="urn:ietf:params:xml:ns:signedMark-1.0" id="mark-1">
	<s:id>0042-7</s:id><s:issuerInfo issuerID=" 7 ">
            <s:org>  Fennel &amp; Sons &#xD;
              Validation </s:org>
            <s:email>marks@validator.example</s:email>
          </s:issuerInfo>

          <s:notBefore>2030-01-01T00:00:00.0Z</s:notBefore>  <s:notAfter>2031-01-01T00:00:00.0Z</s:notAfter>
          <m:mark>
            <m:court>
              <m:id>0042-7</m:id>
              <m:markName><![CDATA[Fenouil <Été>]]></m:markName>
              <m:holder entitlement='owner'>
                <m:addr>
                  <m:street>1 Herb Lane</m:street>
                  <m:street>
                  </m:street>
                  <m:city>Exampleton</m:city>
                  <m:cc>NL</m:cc>
                </m:addr>
              </m:holder>
              <m:label>fennel</m:label>
              <m:goodsAndServices>Seeds</m:goodsAndServices>
              <m:refNum>007</m:refNum>
              <m:proDate>2029-06-01T00:00:00Z</m:proDate>
              <m:cc>NL</m:cc>
              <m:courtName>Example Court</m:courtName>
            </m:court>
          </m:mark>
          <Signature xmlns="http://www.w3.org/2000/09/xmldsig#">
            <SignedInfo>
              <CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>
              <SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"> </SignatureMethod>
              <Reference URI="#mark-1" Id="reference-1">
                <DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>
                <DigestValue>bm90IGEgZGlnZXN0</DigestValue>
              </Reference>
            </SignedInfo>
            <SignatureValue>
bm90IGEgc2lnbmF0dXJlLCBvbmx5&#13;
IHNoYXBlZCBsaWtlIG9uZQ==
            </SignatureValue>
            <KeyInfo>first <KeyName>one</KeyName> then
              <X509Data><X509SubjectName>CN=Example</X509SubjectName></X509Data>
              <KeyName>12</KeyName>
            </KeyInfo>
          </Signature>
        </s:signedMark>
      </launch:create>
    </extension>
    <clTRID>ABC-1</clTRID>
  </command>
</epp>
