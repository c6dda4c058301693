import django
from django.conf import settings
settings.configure(USE_I18N=False, SECRET_KEY="k", INSTALLED_APPS=["django.contrib.contenttypes", "django.contrib.auth"], DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}})
django.setup()  # either
from django import forms
from django.conf import urls
from django.core import validators
from django.db import models
from django.dispatch import Signal
from django.http import HttpRequest, HttpResponse, QueryDict
from django.middleware.common import CommonMiddleware
from django.middleware.security import SecurityMiddleware
from django.urls import re_path
from django.utils import crypto, encoding, http, text, translation, timezone
from django.utils.deprecation import MiddlewareMixin
from django.core.cache.backends.locmem import LocMemCache
from django.db.models import query_utils
from django.test import TransactionTestCase, override_settings
from django.core.management.base import BaseCommand
def view(request): return HttpResponse()
urls.url(r"^a$", view)
re_path(r"^a$", view)
encoding.force_text("a")
encoding.force_str("a")
encoding.smart_text("a")
encoding.smart_str("a")
http.urlquote("a b")
http.urlquote_plus("a b")
http.urlunquote("a")
http.urlunquote_plus("a")
http.urlencode({"a": 1})
http.is_safe_url("/a", allowed_hosts=None)
http.url_has_allowed_host_and_scheme("/a", allowed_hosts=None)
text.unescape_entities("&amp;")
text.slugify("A b")
translation.ugettext("a")
translation.ugettext_lazy("a")  # either
translation.ugettext_noop("a")
translation.ungettext("a", "b", 1)
translation.gettext("a")
translation.ngettext("a", "b", 1)
crypto.get_random_string()
crypto.get_random_string(12)
crypto.get_random_string(length=12)
Signal(providing_args=["a"])
Signal(["a"])
Signal()
Signal(use_caching=True)
request = HttpRequest()
request.is_ajax()
request.is_secure()
QueryDict("a=1").dict()
validators.EmailValidator(whitelist=["a"])
validators.EmailValidator(allowlist=["a"])
validators.EmailValidator().domain_whitelist
validators.EmailValidator().domain_allowlist
MiddlewareMixin()
MiddlewareMixin(view)
CommonMiddleware()
CommonMiddleware(view)
SecurityMiddleware()
SecurityMiddleware(view)
query_utils.InvalidQuery()
models.Q(a=1) | models.Q(b=2)
models.CharField(max_length=3)
forms.CharField()
timezone.now()
LocMemCache("a", {}).get("a")
BaseCommand().get_version()
override_settings(DEBUG=True)
