package eppclient

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/net/idna"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/internal/eppmsg"
)

// Check asks whether domain names can be registered, in as many commands as Options.NamesPerCheck makes necessary.
// It returns an answer for each name, in the order of the names, whatever the registry's order.
//
// An error comes with the answers before it, so the names that are left are names[len(answers):].
func (c *Client) Check(ctx context.Context, names ...string) (answers []domain.CD, err error) {
	for batch := range slices.Chunk(names, c.namesPerCheck) {
		data, err := c.checkBatch(ctx, batch)
		if err != nil {
			return answers, err
		}
		for _, name := range batch {
			// A registry may refuse one spelling of a name and offer another.
			i := slices.IndexFunc(data.CD, func(cd domain.CD) bool { return cd.Name == name })
			if i < 0 {
				i = slices.IndexFunc(data.CD, func(cd domain.CD) bool { return canonical(cd.Name) == canonical(name) })
			}
			if i < 0 {
				return answers, fmt.Errorf("eppclient: the reply to a check says nothing of %q", name)
			}
			answers = append(answers, data.CD[i])
		}
	}
	return answers, nil
}

func (c *Client) checkBatch(ctx context.Context, names []string) (*domain.ChkData, error) {
	check, err := epp.Encode(&domain.Check{Name: names})
	if err != nil {
		return nil, fmt.Errorf("eppclient: the command was not sent: %w", err)
	}
	reply, err := c.Do(ctx, epp.NewCommand(renamed(check, domain.Namespace, c.domainNamespace)))
	if err != nil {
		return nil, err
	}
	for i, object := range reply.Objects {
		reply.Objects[i] = renamed(object.(epp.Raw), c.domainNamespace, domain.Namespace)
	}
	return epp.Get[domain.ChkData](reply)
}

func renamed(element epp.Raw, from, to string) epp.Raw {
	return epp.Raw(eppmsg.Rename([]byte(element), from, to))
}

// canonical lets a name match its answer where the registry has changed its case, its final dot or the form of its labels.
func canonical(name string) string {
	name = strings.ToLower(strings.TrimSuffix(strings.TrimSpace(name), "."))
	if ascii, err := idna.Punycode.ToASCII(name); err == nil {
		return ascii
	}
	return name
}
