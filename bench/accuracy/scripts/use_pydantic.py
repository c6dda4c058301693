import pydantic
import pydantic.color
import pydantic.error_wrappers
import pydantic.generics
import pydantic.utils
import pydantic.alias_generators
class User(pydantic.BaseModel): name: str = "ann"
user = User()
user.dict()
user.model_dump()
user.json()
user.model_dump_json()
user.copy()
user.model_copy()
{"name": "ann"}.copy()
User.parse_obj({"name": "bo"})
User.model_validate({"name": "bo"})
User.parse_raw('{"name": "bo"}')
User.model_validate_json('{"name": "bo"}')
User.construct(name="bo")
User.model_construct(name="bo")
User.schema()
User.model_json_schema()
user.__fields_set__
user.model_fields_set
pydantic.parse_obj_as(int, "1")
pydantic.TypeAdapter(int).validate_python("1")
pydantic.validator("name")
pydantic.field_validator("name")
pydantic.color.Color("red")
pydantic.with_config(config={"strict": True})
pydantic.with_config({"strict": True})
user.model_fields
User.model_fields
user.model_computed_fields
User.model_computed_fields
pydantic.Field(min_items=1)
pydantic.Field(min_length=1)
pydantic.Field(allow_mutation=False)
pydantic.Field(frozen=True)
pydantic.Field(widget="slider")
pydantic.Field(json_schema_extra={"widget": "slider"})
pydantic.Field(deprecated=True)
pydantic.PyObject
pydantic.ImportString
pydantic.FieldValidationInfo
pydantic.ValidationInfo
pydantic.utils.deep_update({}, {})
pydantic.utils.to_lower_camel("a_b")
pydantic.alias_generators.to_camel("a_b")
pydantic.error_wrappers.ValidationError
pydantic.ValidationError
pydantic.generics.GenericModel
