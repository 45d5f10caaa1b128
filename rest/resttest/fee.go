package resttest

import (
	"fmt"

	"github.com/epp2json/epp2json/internal/lex/result"
)

// The price list, in whole dollars.
const (
	currency     = "USD"
	monthlyPrice = 1
	restorePrice = 40
)

// checkDomains answers a check, and the fee:check of RFC 8748 that may come with it.
func (c *call) checkDomains() *reply {
	answer, asked := c.check("name", c.domainUnavailable), c.extensionIn(feeURI, "check")
	if asked == nil {
		return answer
	}
	if wanted := asked.child("currency").token(); wanted != "" && wanted != currency {
		return refuse(result.ValueRange, "the only currency is %s", currency)
	}
	answer.extension = parent("chkData", leaf("currency", currency)).in(feeURI)
	for _, name := range c.body.all("name") {
		answer.extension.add(fees(name, asked.all("command")))
	}
	return answer
}

func fees(name *element, commands []*element) *element {
	id := leaf("objID", name.token())
	none := func(reason string) *element { return parent("cd", id, leaf("reason", reason)).with("avail", "0") }
	if !isHostName(dnsName(name)) {
		return none("Invalid name")
	}
	data := parent("cd", id, leaf("class", "standard")).with("avail", "1")
	for _, command := range commands {
		quote := parent("command").with("name", command.attr("name")).with("standard", "1")
		switch period := command.child("period"); command.attr("name") {
		case "create", "renew", "transfer":
			if months(period) > 12*maxYears {
				return none("The period is too long")
			}
			if period == nil {
				period = leaf("period", "1").with("unit", "y")
			}
			quote.add(copyOf(period), fee(months(period)*monthlyPrice))
		case "restore":
			quote.add(fee(restorePrice))
		case "custom":
			return none("There are no custom commands")
		}
		data.add(quote)
	}
	return data
}

func fee(dollars int) *element { return leaf("fee", fmt.Sprintf("%d.00", dollars)) }
