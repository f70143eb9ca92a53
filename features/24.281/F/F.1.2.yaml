clause: 24.281/F.1.2
title: The mcvideo-info schema
role: any
requirements:
  - step: well-formed
    text: An mcvideo-info body is well-formed XML.
  - step: structure
    text: Its root and its elements are those of the schema, in the schema's namespace and order, each at most once.
    about: [namespace]
  - step: content
    text: An element of the content type wraps its value in one child, and any other element holds plain text.
  - step: values
    text: Each boolean, URI, number and enumerated value is one that its type allows.
    about: [value type]
  - step: values-listed
    level: should
    text: A request type, response type or release reason is one that the schema lists, although newer procedures add others.
  - step: anyExt
    level: should
    text: The extension elements stand in <anyExt>, although some procedures show them directly in <mcvideo-Params>.
readings:
  - steps: [structure, values, F.1.3/values.2]
    defect: F.1.2 and F.1.3 omit values and elements that ad hoc calls and functional aliases use.
    reading: They are accepted, with the elements in <anyExt>.
  - steps: [values, values-listed]
    defect: The schema is older than some procedures, each of which may bring its own request type, response type or release reason.
    reading: Such a value that the schema does not list is a warning. An empty one fails, as does a listed one in other case, spacing or punctuation.
