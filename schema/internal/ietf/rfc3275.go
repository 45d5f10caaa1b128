package ietf

import . "github.com/epp2json/epp2json/schema/internal/notation"

// xmldsig declares XML signatures, which signed marks carry.
func xmldsig(s *Schema) {
	s.Element("Signature", "SignatureType")
	s.Element("SignatureValue", "SignatureValueType")
	s.Element("SignedInfo", "SignedInfoType")
	s.Element("CanonicalizationMethod", "CanonicalizationMethodType")
	s.Element("SignatureMethod", "SignatureMethodType")
	s.Element("Reference", "ReferenceType")
	s.Element("Transforms", "TransformsType")
	s.Element("Transform", "TransformType")
	s.Element("DigestMethod", "DigestMethodType")
	s.Element("DigestValue", "DigestValueType")
	s.Element("KeyInfo", "KeyInfoType")
	s.Element("KeyName", "xs:string")
	s.Element("MgmtData", "xs:string")
	s.Element("KeyValue", "KeyValueType")
	s.Element("RetrievalMethod", "RetrievalMethodType")
	s.Element("X509Data", "X509DataType")
	s.Element("PGPData", "PGPDataType")
	s.Element("SPKIData", "SPKIDataType")
	s.Element("Object", "ObjectType")
	s.Element("Manifest", "ManifestType")
	s.Element("SignatureProperties", "SignaturePropertiesType")
	s.Element("SignatureProperty", "SignaturePropertyType")
	s.Element("DSAKeyValue", "DSAKeyValueType")
	s.Element("RSAKeyValue", "RSAKeyValueType")

	s.Sequence("SignatureType",
		Ref("SignedInfo"),
		Ref("SignatureValue"),
		Ref("KeyInfo").Times(0, 1),
		Ref("Object").Times(0, Unbounded),
	).With(Optional("Id", "xs:ID"))
	s.Text("SignatureValueType", "xs:base64Binary", Optional("Id", "xs:ID"))
	s.Sequence("SignedInfoType",
		Ref("CanonicalizationMethod"),
		Ref("SignatureMethod"),
		Ref("Reference").Times(1, Unbounded),
	).With(Optional("Id", "xs:ID"))
	s.Sequence("CanonicalizationMethodType", AnyElement(Strict).Times(0, Unbounded)).Mixed().With(Required("Algorithm", "xs:anyURI"))
	s.Sequence("SignatureMethodType",
		Opt("HMACOutputLength", "HMACOutputLengthType"),
		Foreign(Strict).Times(0, Unbounded),
	).Mixed().With(Required("Algorithm", "xs:anyURI"))
	s.Sequence("ReferenceType",
		Ref("Transforms").Times(0, 1),
		Ref("DigestMethod"),
		Ref("DigestValue"),
	).With(
		Optional("Id", "xs:ID"),
		Optional("URI", "xs:anyURI"),
		Optional("Type", "xs:anyURI"),
	)
	s.Sequence("TransformsType", Ref("Transform").Times(1, Unbounded))
	s.Content("TransformType", Choice(Foreign(Lax), One("XPath", "xs:string")).Times(0, Unbounded)).Mixed().With(Required("Algorithm", "xs:anyURI"))
	s.Sequence("DigestMethodType", Foreign(Lax).Times(0, Unbounded)).Mixed().With(Required("Algorithm", "xs:anyURI"))
	s.Content("KeyInfoType", Choice(
		Ref("KeyName"),
		Ref("KeyValue"),
		Ref("RetrievalMethod"),
		Ref("X509Data"),
		Ref("PGPData"),
		Ref("SPKIData"),
		Ref("MgmtData"),
		Foreign(Lax),
	).Times(1, Unbounded)).Mixed().With(Optional("Id", "xs:ID"))
	s.Choice("KeyValueType",
		Ref("DSAKeyValue"),
		Ref("RSAKeyValue"),
		Foreign(Lax),
	).Mixed()
	s.Sequence("RetrievalMethodType", Ref("Transforms").Times(0, 1)).With(Optional("URI", "xs:anyURI"), Optional("Type", "xs:anyURI"))
	s.Content("X509DataType", Sequence(
		Choice(
			One("X509IssuerSerial", "X509IssuerSerialType"),
			One("X509SKI", "xs:base64Binary"),
			One("X509SubjectName", "xs:string"),
			One("X509Certificate", "xs:base64Binary"),
			One("X509CRL", "xs:base64Binary"),
			Foreign(Lax),
		),
	).Times(1, Unbounded))
	s.Sequence("X509IssuerSerialType",
		One("X509IssuerName", "xs:string"),
		One("X509SerialNumber", "xs:integer"),
	)
	s.Choice("PGPDataType",
		Sequence(
			One("PGPKeyID", "xs:base64Binary"),
			Opt("PGPKeyPacket", "xs:base64Binary"),
			Foreign(Lax).Times(0, Unbounded),
		),
		Sequence(One("PGPKeyPacket", "xs:base64Binary"), Foreign(Lax).Times(0, Unbounded)),
	)
	s.Content("SPKIDataType", Sequence(One("SPKISexp", "xs:base64Binary"), Foreign(Lax).Times(0, 1)).Times(1, Unbounded))
	s.Content("ObjectType", Sequence(AnyElement(Lax)).Times(0, Unbounded)).Mixed().With(
		Optional("Id", "xs:ID"),
		Optional("MimeType", "xs:string"),
		Optional("Encoding", "xs:anyURI"),
	)
	s.Sequence("ManifestType", Ref("Reference").Times(1, Unbounded)).With(Optional("Id", "xs:ID"))
	s.Sequence("SignaturePropertiesType", Ref("SignatureProperty").Times(1, Unbounded)).With(Optional("Id", "xs:ID"))
	s.Content("SignaturePropertyType", Choice(Foreign(Lax)).Times(1, Unbounded)).Mixed().With(Required("Target", "xs:anyURI"), Optional("Id", "xs:ID"))
	s.Sequence("DSAKeyValueType",
		Sequence(One("P", "CryptoBinary"), One("Q", "CryptoBinary")).Times(0, 1),
		Opt("G", "CryptoBinary"),
		One("Y", "CryptoBinary"),
		Opt("J", "CryptoBinary"),
		Sequence(One("Seed", "CryptoBinary"), One("PgenCounter", "CryptoBinary")).Times(0, 1),
	)
	s.Sequence("RSAKeyValueType", One("Modulus", "CryptoBinary"), One("Exponent", "CryptoBinary"))

	s.Simple("CryptoBinary", "xs:base64Binary")
	s.Simple("DigestValueType", "xs:base64Binary")
	s.Simple("HMACOutputLengthType", "xs:integer")
}
