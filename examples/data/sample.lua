#!/usr/bin/env lua
--[==[ A queue, and most of the syntax of Lua 5.4. ]==]
local Queue <const> = {}
Queue.__index = Queue

function Queue.new(...)
  return setmetatable({ first = 1, last = select("#", ...), ... }, Queue)
end

function Queue:pop()
  if self.first > self.last then
    return nil, 'empty'
  end
  local item = self[self.first]
  self[self.first], self.first = nil, self.first + 1
  return item
end

local queue = Queue.new(0x10, 2.5e-1, [[three]])
for round = 1, 3 do
  repeat
    local item = queue:pop()
    if not item then goto done end
    print("item " .. item, -round ^ 2 // 3 | 1 << 4)
  until true
end
::done::
