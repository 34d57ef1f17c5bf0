"""A page's form, sent as a browser sends it."""

from html.parser import HTMLParser


class Form(HTMLParser):
    """The one with the field `shown`, which edits something stored."""

    def __init__(self, person, path, text):
        super().__init__()
        self.person, self.path, self.text = person, path, text
        self.forms, self.inside = [], None
        self.feed(text)
        self.fields = next((fields for fields in self.forms if "shown" in fields), None)

    def handle_starttag(self, tag, attributes):
        given = {"type": "text"} | dict(attributes)
        if tag == "form":
            self.forms.append({})
        elif tag == "input" and "name" in given and (given["type"] != "checkbox" or "checked" in given):
            self.forms[-1][given["name"]] = given.get("value", "on" if given["type"] == "checkbox" else "")
        elif tag in ("select", "textarea"):
            self.inside = tag, given["name"]
        elif tag == "option" and ("selected" in given or self.inside[1] not in self.forms[-1]):
            self.forms[-1][self.inside[1]] = given["value"]

    def handle_data(self, data):
        if self.inside and self.inside[0] == "textarea":
            self.forms[-1][self.inside[1]] = data.removeprefix("\n").replace("\n", "\r\n")

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.inside = None

    def send(self, **changes):
        """None leaves a field out, as an unticked box does. Returns the page that follows."""
        fields = {name: value for name, value in (self.fields | changes).items() if value is not None}
        return Form(self.person, self.path, self.person.post(self.path, **fields))
