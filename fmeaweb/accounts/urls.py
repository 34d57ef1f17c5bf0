from django.contrib.auth.views import LogoutView
from django.urls import path

from fmeaweb.accounts import team_views, views

urlpatterns = [
    path("welcome/<str:token>/", views.welcome, name="welcome"),
    path("sign-in/", views.sign_in, name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("join/<str:token>/", team_views.join, name="join"),
    path("forgotten/", team_views.forgotten, name="forgotten"),
    path("reset/<str:uidb64>/<str:token>/", team_views.choose_password, name="choose-password"),
    path("account/password/", team_views.password, name="password"),
    path("account/invitations/", team_views.colleagues, name="colleagues"),
    path("account/invitations/<id:id>/withdraw/", team_views.withdraw, name="withdraw-invitation"),
    path("account/", views.account, name="account"),
    path("account/tokens/<id:id>/revoke/", views.revoke_token, name="revoke-token"),
]
