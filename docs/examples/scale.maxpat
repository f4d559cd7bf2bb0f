{"patcher": {"boxes": [
  {"box": {"id": "obj-1", "maxclass": "ftm.object", "name": "buffer", "description": "fmat $size 2"}},
  {"box": {"id": "obj-2", "maxclass": "ftm.object", "name": "degrees", "description": "dict", "persistence": 1,
           "serialized_objects": [["dict", 1], [1, "set", "do", 60], [1, "set", "la", 69]]}},
  {"box": {"id": "obj-3", "maxclass": "ftm.mess", "text": ["_(midi2hz", "_$degrees[$1])"], "#init": "do"}},
  {"box": {"id": "obj-4", "maxclass": "newobj", "patcher": {"boxes": [
    {"box": {"id": "obj-1", "maxclass": "ftm.object", "name": "size", "description": "256"}}
  ]}}}
]}}
