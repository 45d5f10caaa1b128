package bearer

import (
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/rsa"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/MicahParks/jwkset"
)

// minRSABits is what RFC 7518, section 3.3 requires.
const minRSABits = 2048

// A key checks the signatures of one issuer.
type key struct {
	id, algorithm string // either may be empty
	public        any
}

// parseKeys returns the usable keys of a JWKS, and why it skipped each other one, as RFC 7517, section 5 asks.
func parseKeys(document []byte) (keys []key, skipped []string, err error) {
	var set struct{ Keys []json.RawMessage }
	if err := json.Unmarshal(document, &set); err != nil {
		return nil, nil, errors.New(`it is not a key set in JSON; expected {"keys": [...]}`)
	}
	for i, raw := range set.Keys {
		if k, err := parseKey(raw); err != nil {
			skipped = append(skipped, fmt.Sprintf("key %d %v", i+1, err))
		} else {
			keys = append(keys, k)
		}
	}
	switch {
	case len(set.Keys) == 0:
		return nil, nil, errors.New(`it holds no keys; expected {"keys": [...]}`)
	case keys == nil:
		return nil, nil, fmt.Errorf("it holds no keys that can be used: %s", skipped[0])
	}
	return keys, skipped, nil
}

func parseKey(raw json.RawMessage) (key, error) {
	jwk, err := jwkset.NewJWKFromRawJSON(raw, jwkset.JWKMarshalOptions{}, jwkset.JWKValidateOptions{})
	if err != nil {
		return key{}, errors.New("is malformed, or of an unknown kind")
	}
	m := jwk.Marshal()
	if m.USE != "" && m.USE != jwkset.UseSig || m.KEYOPS != nil && !slices.Contains(m.KEYOPS, jwkset.KeyOpsVerify) ||
		m.ALG != "" && !slices.Contains(algorithms[:], m.ALG.String()) {
		return key{}, errors.New("is not for signing")
	}
	switch public := jwk.Key().(type) {
	case *rsa.PublicKey:
		if public.N.BitLen() < minRSABits {
			return key{}, fmt.Errorf("is RSA with fewer than %d bits", minRSABits)
		}
	case *ecdsa.PublicKey, ed25519.PublicKey:
	default:
		return key{}, errors.New("is not for signing")
	}
	return key{m.KID, m.ALG.String(), jwk.Key()}, nil
}
