from django import forms
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User


class NewAccountForm(UserCreationForm):
    class Meta:
        model = User
        fields = ("username", "email")
        labels = {"email": "Email (optional)"}
        help_texts = {"username": "Letters, digits and @ . + - _ only.", "email": "Used only to reset your password."}


class TokenForm(forms.Form):
    name = forms.CharField(label="What is it for?", max_length=100)
