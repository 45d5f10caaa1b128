package main

import (
	"net"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tidwall/gjson"
)

func TestServeLogsWhoDidWhat(t *testing.T) {
	g := startGateway(t, quirkyRegistry{}.listen(t)...)
	const info = `{"epp":{"command":{"info":{"domain:info":{"domain:name":"a.example"}},"clTRID":"ORDER-7"}}}`
	g.want(200, "GET /rpp/v1/domains/a.example", basicA, info)
	g.want(200, "POST /repp/v1/domains/a.example", basicA, info)
	g.want(200, "GET /readyz", "", "")
	g.stop()
	got := gjson.Get(g.log.String(), `..#(msg=="request")#.[client,code,cltrid,svtrid]`).Raw
	if line := `["registrar-a",1000,"ORDER-7","SV-1"]`; got != "["+line+","+line+"]" {
		t.Errorf("got %s from\n%s", got, &g.log)
	}
}

func TestServeMetrics(t *testing.T) {
	arrived, release := make(chan bool, 2), make(chan bool)
	registry := startTLSRegistry(t, func(verb string) {
		if verb == "poll" {
			arrived <- true
			<-release
		}
	})
	g := startGateway(t, registry.flags("--metrics-listen", "127.0.0.1:0")...)
	scraper := &gateway{t: t, client: g.client, url: regexp.MustCompile(`"metrics":"(.+)/metrics"`).FindStringSubmatch(g.log.String())[1]}
	g.want(404, "GET /rpp/v1/domains/a.example", basicA, "")
	g.want(404, "GET /rpp/v1/domains/b.example", basicA, "")
	g.want(401, "GET /repp/v1/messages", "", "")
	scraper.want(200, "GET /metrics", "", "", "version=0.0.4",
		"\nepp2json_requests_total{code=\"2200\",status=\"401\"} 1\nepp2json_requests_total{code=\"2303\",status=\"404\"} 2\n",
		"\nepp2json_request_duration_seconds_count 3\n", "\nepp2json_sessions{state=\"idle\"} 1\n", "\nepp2json_queue_length 0\n")

	done := make(chan bool)
	go func() { g.want(200, "GET /rpp/v1/messages", basicA, ""); close(done) }()
	<-arrived
	scraper.want(200, "GET /metrics", "", "", "\nepp2json_sessions{state=\"busy\"} 1\n")
	close(release)
	<-done
	g.want(404, "GET /metrics", "", "")
	scraper.want(404, "GET /rpp/v1/messages", basicA, "")
}

func TestServeIsReadyWhileTheRegistryGreets(t *testing.T) {
	var up atomic.Bool
	g := startGateway(t, listenOnLoopback(t, func(conn net.Conn) {
		if up.Load() {
			quirkyRegistry{}.session(conn)
		}
	})...)
	g.want(200, "GET /healthz", "", "")
	g.want(503, "GET /readyz", "", "")
	up.Store(true)
	g.want(200, "GET /readyz", "", "")
	if !strings.Contains(g.log.String(), "not ready") {
		t.Errorf("the cause is not in the log:\n%s", &g.log)
	}
	up.Store(false)
	time.Sleep(time.Second) // for which an answer counts
	g.want(503, "GET /readyz", "", "")
}
