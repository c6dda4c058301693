from typing import Optional

from pydantic import BaseModel, ConfigDict, Field


class Address(BaseModel):
    model_config = ConfigDict(serialize_by_alias=True)
    postal_code: str = Field(alias="postalCode")


class User(BaseModel):
    id: int
    address: Optional[Address] = None
    boss: Optional["User"] = None


User.update_forward_refs()
user = User.parse_obj({"id": 1, "address": {"postalCode": "N1"}})
print(user.dict(), user.dict(exclude={"id"}, by_alias=True), user.json(exclude_none=True))
print(User.parse_obj(user.dict(by_alias=True)).json(), sorted(user.__fields_set__), {"a": 1}.copy())
print(Address.schema(), User.construct(id=2).id, [each.dict() for each in [User.validate({"id": 3})]])
