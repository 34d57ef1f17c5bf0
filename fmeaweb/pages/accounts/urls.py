from django.contrib.auth.views import LogoutView
from django.urls import path

from fmeaweb.pages.accounts import signing_in, team

urlpatterns = [
    path("welcome/<str:token>/", signing_in.welcome, name="welcome"),
    path("sign-in/", signing_in.sign_in, name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("join/<str:token>/", team.join, name="join"),
    path("forgotten/", team.forgotten, name="forgotten"),
    path("reset/<str:uidb64>/<str:token>/", team.choose_password, name="choose-password"),
    path("account/password/", team.password, name="password"),
    path("account/invitations/", team.colleagues, name="colleagues"),
    path("account/invitations/<id:id>/withdraw/", team.withdraw, name="withdraw-invitation"),
    path("account/", signing_in.account, name="account"),
    path("account/tokens/<id:id>/revoke/", signing_in.revoke_token, name="revoke-token"),
]
