package rdap

import (
	"encoding/json"
	"net/http"
)

// ErrorBody returns the draft's common error body for an HTTP status.
func ErrorBody(status int, description string) []byte {
	body, _ := json.Marshal(struct { // numbers and strings always marshal
		ErrorCode   int      `json:"errorCode"`
		Title       string   `json:"title"`
		Description []string `json:"description"`
	}{status, http.StatusText(status), []string{description}})
	return body
}
