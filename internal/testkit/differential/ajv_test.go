package differential

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"testing"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/msggen"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

// ajvVerdicts says which messages fit a schema. Ajv has its default options, and any warning fails the test.
func ajvVerdicts(t *testing.T, schema []byte, messages []json.RawMessage) (fits []bool) {
	t.Helper()
	input, err := json.Marshal(map[string]any{"schema": json.RawMessage(schema), "messages": messages})
	if err != nil {
		t.Fatal(err)
	}
	node := exec.Command("node", "-e", `
		const Ajv = require("ajv/dist/2020");
		const {schema, messages} = JSON.parse(require("fs").readFileSync(0, "utf8"));
		const validate = new Ajv().compile(schema);
		console.log(JSON.stringify((messages ?? []).map(message => validate(message))));`)
	var warnings bytes.Buffer
	node.Env, node.Stdin, node.Stderr = append(os.Environ(), "NODE_PATH="+testenv.NodeModules(t)), bytes.NewReader(input), &warnings
	out, err := node.Output()
	if err != nil || warnings.Len() > 0 || json.Unmarshal(out, &fits) != nil || len(fits) != len(messages) {
		t.Fatalf("Ajv: %v\n%.3000s", err, warnings.Bytes())
	}
	return fits
}

func TestAjvTakesTheSchemaAndAgreesWithGo(t *testing.T) {
	testenv.NodeModules(t)
	forEachSuite(t, func(t *testing.T, s *suite) {
		stable, g := s.converter(t, convert.Options{Stable: true}), s.generator(5)
		var valid, mutants []json.RawMessage
		for _, message := range s.validCorpus(t) {
			valid = append(valid, toJSON(t, stable, message))
		}
		for _, tree := range s.validTrees(t, g) {
			mutant, _ := g.Mutate(tree)
			valid = append(valid, toJSON(t, stable, g.Render(tree, msggen.Usual)))
			mutants = append(mutants, toJSON(t, stable, g.Render(mutant, msggen.Usual)))
		}
		schema, err := s.set.JSONSchema()
		if err != nil {
			t.Fatal(err)
		}
		messages, validate := append(valid, mutants...), exported(t, s.set)
		for i, fits := range ajvVerdicts(t, schema, messages) {
			if want := i < len(valid) || validate(messages[i]) == nil; fits != want {
				report(t, "Ajv says %t of %s", fits, messages[i])
			}
		}
		t.Logf("%d valid messages and %d mutants", len(valid), len(mutants))
	})
}
