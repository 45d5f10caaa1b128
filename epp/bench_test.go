package epp_test

import (
	"encoding/xml"
	"testing"
	"time"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

// infoReply has the parts of a reply that Parse and Get give, for encoding/xml.
type infoReply struct {
	Result []struct {
		Code int    `xml:"code,attr"`
		Msg  string `xml:"msg"`
	} `xml:"response>result"`
	Info struct {
		Name   string `xml:"name"`
		ROID   string `xml:"roid"`
		Status []struct {
			S    string `xml:"s,attr"`
			Lang string `xml:"lang,attr"`
			Text string `xml:",chardata"`
		} `xml:"status"`
		Registrant string `xml:"registrant"`
		Contact    []struct {
			Type string `xml:"type,attr"`
			ID   string `xml:",chardata"`
		} `xml:"contact"`
		HostObj []string  `xml:"ns>hostObj"`
		Host    []string  `xml:"host"`
		ClID    string    `xml:"clID"`
		CrID    string    `xml:"crID"`
		CrDate  time.Time `xml:"crDate"`
		UpID    string    `xml:"upID"`
		UpDate  time.Time `xml:"upDate"`
		ExDate  time.Time `xml:"exDate"`
		PW      string    `xml:"authInfo>pw"`
	} `xml:"response>resData>infData"`
	ClTRID string `xml:"response>trID>clTRID"`
	SvTRID string `xml:"response>trID>svTRID"`
}

func BenchmarkDomainInfo(b *testing.B) {
	data := testenv.ReadFile(b, "../testdata/domain-info-response.xml")
	b.Run("epp", func(b *testing.B) {
		for b.Loop() {
			m, _ := epp.Parse(data)
			if info, err := epp.Get[domain.InfData](m); err != nil || len(info.NS.HostObj) != 2 {
				b.Fatal(info, err)
			}
		}
	})
	b.Run("encoding/xml", func(b *testing.B) {
		for b.Loop() {
			var reply infoReply
			if err := xml.Unmarshal(data, &reply); err != nil || len(reply.Info.HostObj) != 2 {
				b.Fatal(reply, err)
			}
		}
	})
}
