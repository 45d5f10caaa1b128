package decl

// Element returns the global element of that local name, or nil.
func (s *Schema) Element(local string) *Element {
	return find(s.Elements, local, func(d *Element) Name { return d.Name })
}

// Attribute returns the global attribute of that local name, or nil.
func (s *Schema) Attribute(local string) *Attribute {
	return find(s.Attributes, local, func(d *Attribute) Name { return d.Name })
}

// Type returns the type of that local name, or nil.
func (s *Schema) Type(local string) *Type {
	return find(s.Types, local, func(d *Type) Name { return d.Name })
}

// Group returns the model group of that local name, or nil.
func (s *Schema) Group(local string) *Group {
	return find(s.Groups, local, func(d *Group) Name { return d.Name })
}

// AttributeGroup returns the attribute group of that local name, or nil.
func (s *Schema) AttributeGroup(local string) *AttributeGroup {
	return find(s.AttributeGroups, local, func(d *AttributeGroup) Name { return d.Name })
}

// find searches in turn: a namespace has tens of declarations, too few to repay a map.
func find[T any](list []*T, local string, name func(*T) Name) *T {
	for _, d := range list {
		if name(d).Local == local {
			return d
		}
	}
	return nil
}
