from django.contrib.auth.views import LogoutView
from django.urls import path

from fmeaweb.accounts import views

urlpatterns = [
    path("welcome/<str:token>/", views.welcome, name="welcome"),
    path("sign-in/", views.sign_in, name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("account/", views.account, name="account"),
    path("account/tokens/<id:id>/revoke/", views.revoke_token, name="revoke-token"),
]
