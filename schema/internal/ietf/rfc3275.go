package ietf

// xmldsig declares XML signatures, which signed marks carry.
func xmldsig(s *schema) {
	s.element("Signature", "SignatureType")
	s.element("SignatureValue", "SignatureValueType")
	s.element("SignedInfo", "SignedInfoType")
	s.element("CanonicalizationMethod", "CanonicalizationMethodType")
	s.element("SignatureMethod", "SignatureMethodType")
	s.element("Reference", "ReferenceType")
	s.element("Transforms", "TransformsType")
	s.element("Transform", "TransformType")
	s.element("DigestMethod", "DigestMethodType")
	s.element("DigestValue", "DigestValueType")
	s.element("KeyInfo", "KeyInfoType")
	s.element("KeyName", "xs:string")
	s.element("MgmtData", "xs:string")
	s.element("KeyValue", "KeyValueType")
	s.element("RetrievalMethod", "RetrievalMethodType")
	s.element("X509Data", "X509DataType")
	s.element("PGPData", "PGPDataType")
	s.element("SPKIData", "SPKIDataType")
	s.element("Object", "ObjectType")
	s.element("Manifest", "ManifestType")
	s.element("SignatureProperties", "SignaturePropertiesType")
	s.element("SignatureProperty", "SignaturePropertyType")
	s.element("DSAKeyValue", "DSAKeyValueType")
	s.element("RSAKeyValue", "RSAKeyValueType")

	s.sequence("SignatureType",
		ref("SignedInfo"),
		ref("SignatureValue"),
		ref("KeyInfo").times(0, 1),
		ref("Object").times(0, unbounded),
	).with(optional("Id", "xs:ID"))
	s.text("SignatureValueType", "xs:base64Binary", optional("Id", "xs:ID"))
	s.sequence("SignedInfoType",
		ref("CanonicalizationMethod"),
		ref("SignatureMethod"),
		ref("Reference").times(1, unbounded),
	).with(optional("Id", "xs:ID"))
	s.sequence("CanonicalizationMethodType", anyElement(strict).times(0, unbounded)).mixed().with(required("Algorithm", "xs:anyURI"))
	s.sequence("SignatureMethodType",
		opt("HMACOutputLength", "HMACOutputLengthType"),
		foreign(strict).times(0, unbounded),
	).mixed().with(required("Algorithm", "xs:anyURI"))
	s.sequence("ReferenceType",
		ref("Transforms").times(0, 1),
		ref("DigestMethod"),
		ref("DigestValue"),
	).with(
		optional("Id", "xs:ID"),
		optional("URI", "xs:anyURI"),
		optional("Type", "xs:anyURI"),
	)
	s.sequence("TransformsType", ref("Transform").times(1, unbounded))
	s.content("TransformType", choice(foreign(lax), one("XPath", "xs:string")).times(0, unbounded)).mixed().with(required("Algorithm", "xs:anyURI"))
	s.sequence("DigestMethodType", foreign(lax).times(0, unbounded)).mixed().with(required("Algorithm", "xs:anyURI"))
	s.content("KeyInfoType", choice(
		ref("KeyName"),
		ref("KeyValue"),
		ref("RetrievalMethod"),
		ref("X509Data"),
		ref("PGPData"),
		ref("SPKIData"),
		ref("MgmtData"),
		foreign(lax),
	).times(1, unbounded)).mixed().with(optional("Id", "xs:ID"))
	s.choice("KeyValueType",
		ref("DSAKeyValue"),
		ref("RSAKeyValue"),
		foreign(lax),
	).mixed()
	s.sequence("RetrievalMethodType", ref("Transforms").times(0, 1)).with(optional("URI", "xs:anyURI"), optional("Type", "xs:anyURI"))
	s.content("X509DataType", sequence(
		choice(
			one("X509IssuerSerial", "X509IssuerSerialType"),
			one("X509SKI", "xs:base64Binary"),
			one("X509SubjectName", "xs:string"),
			one("X509Certificate", "xs:base64Binary"),
			one("X509CRL", "xs:base64Binary"),
			foreign(lax),
		),
	).times(1, unbounded))
	s.sequence("X509IssuerSerialType",
		one("X509IssuerName", "xs:string"),
		one("X509SerialNumber", "xs:integer"),
	)
	s.choice("PGPDataType",
		sequence(
			one("PGPKeyID", "xs:base64Binary"),
			opt("PGPKeyPacket", "xs:base64Binary"),
			foreign(lax).times(0, unbounded),
		),
		sequence(one("PGPKeyPacket", "xs:base64Binary"), foreign(lax).times(0, unbounded)),
	)
	s.content("SPKIDataType", sequence(one("SPKISexp", "xs:base64Binary"), foreign(lax).times(0, 1)).times(1, unbounded))
	s.content("ObjectType", sequence(anyElement(lax)).times(0, unbounded)).mixed().with(
		optional("Id", "xs:ID"),
		optional("MimeType", "xs:string"),
		optional("Encoding", "xs:anyURI"),
	)
	s.sequence("ManifestType", ref("Reference").times(1, unbounded)).with(optional("Id", "xs:ID"))
	s.sequence("SignaturePropertiesType", ref("SignatureProperty").times(1, unbounded)).with(optional("Id", "xs:ID"))
	s.content("SignaturePropertyType", choice(foreign(lax)).times(1, unbounded)).mixed().with(required("Target", "xs:anyURI"), optional("Id", "xs:ID"))
	s.sequence("DSAKeyValueType",
		sequence(one("P", "CryptoBinary"), one("Q", "CryptoBinary")).times(0, 1),
		opt("G", "CryptoBinary"),
		one("Y", "CryptoBinary"),
		opt("J", "CryptoBinary"),
		sequence(one("Seed", "CryptoBinary"), one("PgenCounter", "CryptoBinary")).times(0, 1),
	)
	s.sequence("RSAKeyValueType", one("Modulus", "CryptoBinary"), one("Exponent", "CryptoBinary"))

	s.simple("CryptoBinary", "xs:base64Binary")
	s.simple("DigestValueType", "xs:base64Binary")
	s.simple("HMACOutputLengthType", "xs:integer")
}
