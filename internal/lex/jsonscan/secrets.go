package jsonscan

import "github.com/epp2json/epp2json/internal/lex/secret"

// FindSecrets adds the secrets of the JSON form of a message to found, as far as it is well-formed.
func FindSecrets(found *secret.Echoes, src []byte, names secret.Names) {
	var x Index
	x.Scan(src)
	x.FindSecrets(found, names)
}

// FindSecrets is the function of that name for a text that has been scanned.
func (x *Index) FindSecrets(found *secret.Echoes, names secret.Names) {
	if len(x.Nodes) > 0 {
		x.findSecrets(found, names, 0, nil, false)
	}
}

// findSecrets searches a value of the element or attribute with the given name.
func (x *Index) findSecrets(found *secret.Echoes, names secret.Names, node int32, name []byte, inSecret bool) {
	n := &x.Nodes[node]
	if inSecret && n.text.end > n.text.start {
		found.Add(x.Text(n))
	}
	for i := node + 1; i < x.next(node); i = x.next(i) {
		switch key := x.Key(&x.Nodes[i]); {
		case n.Kind == Array:
			x.findSecrets(found, names, i, name, inSecret)
		case string(key) != "#order":
			x.findSecrets(found, names, i, key, inSecret && x.Nodes[i].Initial != '@' || names.Has(name, key))
		}
	}
}

// next is a node's Next, also for one that a fault left unfinished.
func (x *Index) next(node int32) int32 {
	if next := x.Nodes[node].Next; next != 0 {
		return next
	}
	return int32(len(x.Nodes))
}
