package pack

// Advice says how to get the schema of a namespace.
func Advice(uri string) string {
	if name := Of(uri); name != "" {
		return "add its schema with " + Flag(name)
	}
	return "load its schema with --xsd (schema.Load)"
}
