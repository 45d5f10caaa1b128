// Package result lists the EPP result codes of RFC 5730, section 3.
package result

// The result codes. Those below 2000 report success.
const (
	OK            = 1000
	Pending       = 1001
	NoMessages    = 1300
	AckToDequeue  = 1301
	EndingSession = 1500

	UnknownCommand   = 2000
	SyntaxError      = 2001
	UseError         = 2002
	MissingParameter = 2003
	ValueRange       = 2004
	ValueSyntax      = 2005

	UnimplementedVersion   = 2100
	UnimplementedCommand   = 2101
	UnimplementedOption    = 2102
	UnimplementedExtension = 2103
	BillingFailure         = 2104
	NotRenewable           = 2105
	NotTransferable        = 2106

	AuthenticationError = 2200
	AuthorizationError  = 2201
	InvalidAuthInfo     = 2202

	PendingTransfer      = 2300
	NotPendingTransfer   = 2301
	ObjectExists         = 2302
	ObjectDoesNotExist   = 2303
	StatusProhibits      = 2304
	AssociationProhibits = 2305
	ValuePolicy          = 2306
	UnimplementedObject  = 2307
	DataPolicy           = 2308

	CommandFailed = 2400

	FailedClosing         = 2500
	AuthenticationClosing = 2501
	SessionLimit          = 2502
)

// Text returns the English message that the protocol assigns to a code, or "" for an unknown code.
func Text(code int) string {
	for _, entry := range texts {
		if entry.code == code {
			return entry.text
		}
	}
	return ""
}

var texts = [...]struct {
	code int
	text string
}{
	{OK, "Command completed successfully"},
	{Pending, "Command completed successfully; action pending"},
	{NoMessages, "Command completed successfully; no messages"},
	{AckToDequeue, "Command completed successfully; ack to dequeue"},
	{EndingSession, "Command completed successfully; ending session"},
	{UnknownCommand, "Unknown command"},
	{SyntaxError, "Command syntax error"},
	{UseError, "Command use error"},
	{MissingParameter, "Required parameter missing"},
	{ValueRange, "Parameter value range error"},
	{ValueSyntax, "Parameter value syntax error"},
	{UnimplementedVersion, "Unimplemented protocol version"},
	{UnimplementedCommand, "Unimplemented command"},
	{UnimplementedOption, "Unimplemented option"},
	{UnimplementedExtension, "Unimplemented extension"},
	{BillingFailure, "Billing failure"},
	{NotRenewable, "Object is not eligible for renewal"},
	{NotTransferable, "Object is not eligible for transfer"},
	{AuthenticationError, "Authentication error"},
	{AuthorizationError, "Authorization error"},
	{InvalidAuthInfo, "Invalid authorization information"},
	{PendingTransfer, "Object pending transfer"},
	{NotPendingTransfer, "Object not pending transfer"},
	{ObjectExists, "Object exists"},
	{ObjectDoesNotExist, "Object does not exist"},
	{StatusProhibits, "Object status prohibits operation"},
	{AssociationProhibits, "Object association prohibits operation"},
	{ValuePolicy, "Parameter value policy error"},
	{UnimplementedObject, "Unimplemented object service"},
	{DataPolicy, "Data management policy violation"},
	{CommandFailed, "Command failed"},
	{FailedClosing, "Command failed; server closing connection"},
	{AuthenticationClosing, "Authentication error; server closing connection"},
	{SessionLimit, "Session limit exceeded; server closing connection"},
}
