title: Thermodynamics of the quantum Mpemba effect, replicated
author: the mpemba-lib contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "_build", "build", "**/.ipynb_checkpoints"]

execute:
  execute_notebooks: "off"  # _ext/book_results.py runs them
  stderr_output: error

bibtex_bibfiles: [manual/references.bib]

parse:
  myst_enable_extensions: [colon_fence, dollarmath, deflist]

sphinx:
  local_extensions:
    book_figures: _ext
    book_results: _ext
    book_search: _ext
    book_tables: _ext
    no_thebe: _ext
    plain_markdown: _ext
    repository: _ext
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
  config:
    add_module_names: false
    autodoc_member_order: bysource
    autodoc_typehints: none
    bibtex_default_style: plain
    bibtex_reference_style: author_year
    copybutton_prompt_is_regexp: true  # an example is copied without its prompts and its output
    copybutton_prompt_text: '>>> |\.\.\. ?'
    myst_heading_anchors: 3
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_merge_streams: true
    napoleon_attr_annotations: false
    napoleon_use_ivar: true
    nitpick_ignore_regex: [["py:class", "(numpy|qutip)\\..*"]]
    html_context: {default_mode: auto}
    # With a top bar, the theme wires the menu button to a hidden twin.
    html_theme_options: {navbar_persistent: [], use_download_button: true}
    html_domain_indices: false
    html_use_index: false
    html_show_copyright: false
