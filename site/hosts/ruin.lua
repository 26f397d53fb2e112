-- A filter for pandoc, Quarto and R Markdown. A fenced ruin block becomes a calculator in HTML, and elsewhere its
-- figure with a link. The command beside this file does the work.

local folder = pandoc.path.directory(PANDOC_SCRIPT_FILE)
local SETTINGS = { "editable", "views", "reveal", "theme", "target", "options", "view", "settings", "pinned" }
local FIGURES = "ruin-figures"

local function is_one_of(names)
  return (" " .. names .. " "):find(" " .. FORMAT:gsub("%d+$", "") .. " ", 1, true) ~= nil
end

local is_web = is_one_of("html chunkedhtml revealjs slidy dzslides slideous s")
local is_slides = is_one_of("revealjs slidy dzslides slideous s beamer pptx")
local is_tex = is_one_of("latex beamer context pdf")

local script_address, page_address
local script_included = false

local function beside(name)
  return quarto and quarto.utils.resolve_path(name) or pandoc.path.join({ folder, name })
end

local function embed(block, flag)
  local words = { beside("ruin-calculator.mjs"), "embed", "-", table.unpack(flag) }
  if is_slides then
    table.insert(words, "--slide")
  end
  for _, key in ipairs(SETTINGS) do
    if block.attributes[key] then
      table.insert(words, "--" .. key .. "=" .. block.attributes[key])
    end
  end
  local done, output = pcall(pandoc.pipe, "node", words, block.text)
  if not done then
    -- Quarto would carry on after error().
    io.stderr:write("This ruin block failed. The reason is above, unless Node.js is missing:\n" .. block.text .. "\n")
    os.exit(1)
  end
  return output
end

-- Quarto places the script itself. Otherwise the page carries it, and so works from any folder.
local function script()
  if script_address or script_included then
    return ""
  end
  script_included = true
  if quarto then
    quarto.doc.add_html_dependency({ name = "ruin", version = "__ruin_release__", scripts = { "ruin.js" } })
    return ""
  end
  local file = assert(io.open(beside("ruin.js"), "rb"))
  local code = file:read("a")
  file:close()
  return "<script>" .. code .. "</script>"
end

local function address_of_page()
  if not page_address then
    page_address = "ruin.html"
    io.stderr:write("[WARNING] ruin-url is not set, so each figure links to a ruin.html beside the document. "
      .. "Put that file there, or set the metadata ruin-url to where you host it.\n")
  end
  return page_address
end

-- R Markdown runs LaTeX after pandoc has ended, so the figure has to be a file.
local function figure(block)
  local format = is_tex and "pdf" or "svg"
  local name = pandoc.utils.sha1(pandoc.write(pandoc.Pandoc({ block }), "json") .. FORMAT):sub(1, 12)
  local path = FIGURES .. "/" .. name .. "." .. format
  embed(block, { "--output", path })
  local link = embed(block, { "--format=link", "--url=" .. address_of_page() }):gsub("%s+$", "")
  return pandoc.Div({
    pandoc.Para({
      pandoc.Image({}, path, "", { width = "100%" }),
      pandoc.LineBreak(),
      pandoc.Link("Open this model in the calculator", link),
    }),
  }, { id = block.identifier })
end

local function read_settings(meta)
  script_address = meta["ruin-script"] and pandoc.utils.stringify(meta["ruin-script"])
  page_address = meta["ruin-url"] and pandoc.utils.stringify(meta["ruin-url"])
end

local function replace(block)
  if not block.classes:includes("ruin") then
    return nil
  end
  if not is_web then
    return figure(block)
  end
  local calculator = pandoc.RawBlock("html", embed(block, { "--script=" .. (script_address or "") }) .. script())
  return block.identifier == "" and calculator or pandoc.Div({ calculator }, { id = block.identifier })
end

return { { Meta = read_settings }, { CodeBlock = replace } }
