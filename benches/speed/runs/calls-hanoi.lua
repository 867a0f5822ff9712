local moves = 0
local function move(discs, source, target)
  if discs > 0 then
    local spare = 6 - source - target
    move(discs - 1, source, spare)
    moves = moves + 1
    move(discs - 1, spare, target)
  end
end
move(23, 1, 3)
io.write(moves)
