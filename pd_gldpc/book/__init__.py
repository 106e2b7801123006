"""The notebooks and the manual as a book of HTML pages.

book          the pages, with their menus and links, book.css and book.js
chapters      what stands on those pages, the first of which is cover.md
narrow        how that fits a phone, with narrow.css
answers       the exercises and solutions, with answers.js
controls      the sliders and switches
every_state   the pictures for those, which a kernel draws
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
