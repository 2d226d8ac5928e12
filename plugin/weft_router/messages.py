"""The messages of KiCad's IPC API, with just the fields that the plug-in uses. Others pass through unchanged."""
from __future__ import annotations

from typing import Any

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory  # type: ignore[import]

# By package, each message's fields as `name number type`, with a star for a list. An enumeration is an int32.
FIELDS = {
    "google.protobuf": {"Any": "type_url 1 string, value 2 bytes", "Empty": ""},
    "kiapi.common": {
        "ApiRequestHeader": "kicad_token 1 string, client_name 2 string",
        "ApiRequest": "header 1 ApiRequestHeader, message 2 Any",
        "ApiResponseStatus": "status 1 int32, error_message 2 string",
        "ApiResponse": "status 2 ApiResponseStatus, message 3 Any",
    },
    "kiapi.common.types": {
        "KIID": "value 1 string",
        "ProjectSpecifier": "name 1 string, path 2 string",
        "DocumentSpecifier": "type 1 int32, board_filename 4 string, project 5 ProjectSpecifier",
        "ItemHeader": "document 1 DocumentSpecifier",
        "Vector2": "x_nm 1 int64, y_nm 2 int64",
        "Distance": "value_nm 1 int64",
        "PolyLineNode": "point 1 Vector2",
        "PolyLine": "nodes 1 *PolyLineNode, closed 2 bool",
        "PolygonWithHoles": "outline 1 PolyLine",
        "PolySet": "polygons 1 *PolygonWithHoles",
        "Text": "text 5 string",
    },
    "kiapi.common.commands": {
        "GetOpenDocuments": "type 1 int32",
        "GetOpenDocumentsResponse": "documents 1 *DocumentSpecifier",
        "SaveOptions": "overwrite 1 bool, include_project 2 bool",
        "SaveCopyOfDocument": "document 1 DocumentSpecifier, path 2 string, options 3 SaveOptions",
        "GetSelection": "header 1 ItemHeader",
        "SelectionResponse": "items 1 *Any",
        "GetItems": "header 1 ItemHeader, types 2 *int32",
        "GetItemsResponse": "items 3 *Any",
        "BeginCommit": "header 1 ItemHeader",
        "BeginCommitResponse": "id 1 KIID",
        "EndCommit": "id 1 KIID, action 2 int32, message 3 string, header 4 ItemHeader",
        "ItemStatus": "code 1 int32, error_message 2 string",
        "ItemResult": "status 1 ItemStatus",
        "CreateItems": "header 1 ItemHeader, items 2 *Any",
        "CreateItemsResponse": "status 2 int32, items 3 *ItemResult",
        "UpdateItems": "header 1 ItemHeader, items 2 *Any",
        "UpdateItemsResponse": "status 2 int32, items 3 *ItemResult",
        "DeleteItems": "header 1 ItemHeader, item_ids 2 *KIID",
        "DeleteItemsResponse": "status 2 int32",
        "RunAction": "action 1 string",
        "RunActionResponse": "status 1 int32",
    },
    "kiapi.board.types": {
        "Net": "name 2 string",
        "Track": "id 1 KIID, start 2 Vector2, end 3 Vector2, width 4 Distance, layer 6 int32, net 7 Net",
        "Arc": "id 1 KIID, net 8 Net",
        "PadStackLayer": "layer 1 int32, shape 2 int32, size 3 Vector2",
        "DrillProperties": "start_layer 1 int32, end_layer 2 int32, diameter 3 Vector2, shape 4 int32",
        "PadStack": "type 1 int32, drill 3 DrillProperties, unconnected_layer_removal 4 int32, "
        "copper_layers 5 *PadStackLayer",
        "Via": "id 1 KIID, position 2 Vector2, pad_stack 3 PadStack, net 5 Net, type 6 int32",
        "Pad": "net 4 Net",
        "ZoneConnectionSettings": "zone_connection 1 int32",
        "CopperZoneSettings": "connection 1 ZoneConnectionSettings, clearance 2 Distance, min_thickness 3 Distance, "
        "island_mode 4 int32, fill_mode 6 int32, net 8 Net, teardrop 9 TeardropSettings",
        "TeardropSettings": "type 1 int32",
        "Zone": "id 1 KIID, type 2 int32, layers 3 *int32, outline 4 PolySet, copper_settings 6 CopperZoneSettings, "
        "priority 8 uint32, filled 9 bool, filled_polygons 10 *bytes",
        "BoardText": "text 2 Text",
        "Field": "text 3 BoardText",
        "FootprintInstance": "reference_field 7 Field",
    },
    "kiapi.board.commands": {"RefillZones": "board 1 DocumentSpecifier"},
}
FULL_NAMES = {name: f"{package}.{name}" for package, messages in FIELDS.items() for name in messages}
TYPE_PREFIX = "type.googleapis.com/"


def classes_by_name() -> dict[str, Any]:
    field = descriptor_pb2.FieldDescriptorProto
    file = descriptor_pb2.FileDescriptorProto(name="kicad.proto", package="kicad", syntax="proto3")
    for messages in FIELDS.values():
        for name, fields in messages.items():
            message = file.message_type.add(name=name)
            for field_name, number, kind in (words.split() for words in fields.split(",") if words):
                label = field.LABEL_REPEATED if kind.startswith("*") else field.LABEL_OPTIONAL
                entry = message.field.add(name=field_name, number=int(number), label=label)
                kind = kind.lstrip("*")
                entry.type = field.TYPE_MESSAGE if kind in FULL_NAMES else field.Type.Value(f"TYPE_{kind.upper()}")
                if kind in FULL_NAMES:
                    entry.type_name = f".kicad.{kind}"
    pool = descriptor_pool.DescriptorPool()
    pool.AddSerializedFile(file.SerializeToString())
    # Protobuf 4.22 renamed this.
    make = getattr(message_factory, "GetMessageClass", None) or message_factory.MessageFactory(pool).GetPrototype
    return {name: make(pool.FindMessageTypeByName(f"kicad.{name}")) for name in FULL_NAMES}


CLASSES = classes_by_name()


def packed(kind: str, **fields: Any) -> dict[str, Any]:
    """A message of that kind, as an `Any` holds it."""
    return repacked(CLASSES[kind](**fields))


def repacked(message: Any) -> dict[str, Any]:
    return {"type_url": TYPE_PREFIX + FULL_NAMES[message.DESCRIPTOR.name], "value": message.SerializeToString()}


def unpacked(held: Any) -> Any:
    """None for a kind that is not listed here."""
    kind = CLASSES.get(held.type_url.rpartition(".")[2])
    return kind.FromString(held.value) if kind else None
