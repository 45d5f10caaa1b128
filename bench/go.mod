module github.com/epp2json/epp2json/bench

go 1.26.0

require (
	github.com/basgys/goxml2json v1.1.0
	github.com/clbanning/mxj/v2 v2.7.0
	github.com/epp2json/epp2json v0.0.0
	golang.org/x/sync v0.25.0
)

require (
	github.com/bitly/go-simplejson v0.5.1 // indirect
	github.com/stretchr/testify v1.12.1 // indirect
	github.com/tidwall/gjson v1.21.0 // indirect
	github.com/tidwall/match v1.1.1 // indirect
	github.com/tidwall/pretty v1.3.0 // indirect
	github.com/tidwall/sjson v1.2.11 // indirect
	golang.org/x/net v0.64.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace github.com/epp2json/epp2json => ../
