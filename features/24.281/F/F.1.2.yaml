clause: 24.281/F.1.2
title: The mcvideo-info schema
role: any
requirements:
  - step: well-formed
    text: An mcvideo-info body is well-formed XML.
  - step: structure
    text: Its root and its elements are those of the schema, in the schema's namespace and order, each at most once.
  - step: content
    text: An element of the content type wraps its value in one child, and any other element holds plain text.
  - step: values
    text: Each boolean, URI, number and enumerated value is one that its type allows.
  - step: values-listed
    level: should
    text: A request type, response type or release reason is one that the schema lists, although newer procedures add others.
  - step: anyExt
    level: should
    text: The extension elements stand in <anyExt>, although some procedures show them directly in <mcvideo-Params>.
