package eppclient_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/epp/eppclient"
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/rest"
)

// withQueue returns a client whose queue tells of transfers of a.example and b.example.
func withQueue(t *testing.T, q quirk) *fixture {
	f := start(t, eppclient.Options{}, q)
	for _, name := range []string{"a.example", "b.example"} {
		must(f.Do(t.Context(), create(name)))
		request := epp.NewTransfer(epp.TransferRequest, &domain.Transfer{Name: name, AuthInfo: domain.AuthInfo{PW: "open-sesame"}})
		must(f.sandbox.Do(t.Context(), rest.Credentials{ClientID: "registrar-b", Password: "password-b"}, must(request.XML())))
	}
	return f
}

// drain returns the names in the messages, and any error.
func (f *fixture) drain(ctx context.Context, handle func()) (seen []string) {
	for m, err := range f.Poll(ctx) {
		if err != nil {
			seen = append(seen, err.Error())
		} else if transfer, _ := epp.Get[domain.TrnData](m); transfer != nil {
			seen = append(seen, transfer.Name)
		} else {
			seen = append(seen, m.MsgQ.ID)
		}
		handle()
	}
	return seen
}

func TestPollAcknowledgesOnlyWhatWasHandled(t *testing.T) {
	for name, leave := range map[string]func(*fixture){
		"break": func(f *fixture) {
			for range f.Poll(t.Context()) {
				break
			}
		},
		"panic": func(f *fixture) {
			defer func() { recover() }()
			f.drain(t.Context(), func() { panic("in the loop") })
		},
		"cancel": func(f *fixture) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			wantText(t, f.drain(ctx, cancel), "[a.example acknowledging", "context canceled")
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := withQueue(t, nil)
			leave(f)
			f.wantReceived("poll req", 1)
			handled := 0
			seen := f.drain(t.Context(), func() { f.wantReceived("poll ack", handled); handled++ })
			if !slices.Equal(seen, []string{"a.example", "b.example"}) || f.drain(t.Context(), func() {}) != nil {
				t.Errorf("got %q, or the queue is not empty", seen)
			}
		})
	}
}

func TestPollAtOddRegistries(t *testing.T) {
	const queued = `<msgQ count="1" id="7"/>`
	for _, c := range []struct{ request, ack, want string }{
		{response(1000, ""), "", "[]"},
		{response(1000, `<msgQ count="0" id="7"/>`), "", "[]"},
		{response(1300, queued), "", "[]"},
		{response(2400, ""), "", "[epp: 2400 Text (svTRID SV-1)]"},
		{response(1301, ""), "", "[eppclient: a message of the queue has no id"},
		{response(1000, queued), response(1000, ""), `[7 eppclient: message "7" is still in the queue`},
		{response(1301, queued), response(2303, ""), `[7 acknowledging message "7": epp: 2303 Text (svTRID SV-1)]`},
		{response(1301, queued), hangUp, "the outcome is unknown"},
	} {
		f := start(t, eppclient.Options{}, func(m *eppmsg.Message, _ func() string) string {
			if m.Verb().Attr("op") == "ack" {
				return c.ack
			}
			return c.request
		})
		rounds := 0
		wantText(t, fmt.Sprint(f.drain(t.Context(), func() {
			if rounds++; rounds > 2 {
				t.Fatalf("%s: the loop goes on", c.want)
			}
		})), c.want)
		f.wantReceived("poll ack", min(len(c.ack), 1))
	}
}
